package io.pagelab;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.pagelab.config.Key;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is exported is promised for good, so nothing may join it, or leave it, by accident. */
class ExportedSurfaceTest {
    private static final Path CLASSES = Path.of("target", "classes");
    private static final Path PROMISED = Path.of("exported.txt");
    private static final Path ACTUAL = Path.of("target", "exported.txt");

    private static final List<String> PACKAGES =
            ModuleFinder.of(CLASSES).find("io.pagelab.core").orElseThrow().descriptor().exports().stream()
                    .map(ModuleDescriptor.Exports::source)
                    .toList();
    private static final List<Class<?>> TYPES = new ClassFileImporter()
            .importPath(CLASSES).stream()
                    .filter(type -> PACKAGES.contains(type.getPackageName()))
                    .<Class<?>>map(JavaClass::reflect)
                    .filter(type -> isVisible(type.getModifiers()))
                    .sorted(Comparator.<Class<?>, String>comparing(Class::getPackageName)
                            .thenComparing(Class::getName))
                    .toList();

    @Test
    void isWhatTheListSays() throws IOException {
        List<String> lines = new ArrayList<>();
        for (Class<?> type : TYPES) {
            addSection(lines, heading(type), members(type).map(ExportedSurfaceTest::inShort));
        }
        addSection(lines, "policies", Catalog.POLICIES.stream());
        addSection(lines, "reclaimers", Catalog.RECLAIMERS.stream());
        addSection(lines, "stores", Catalog.STORES.stream());
        addSection(lines, "settings", Catalog.KEYS.all().stream().map(Key::name).sorted());
        Files.write(ACTUAL, lines);

        assertThat(lines)
                .as("to promise the change for good, copy core/%s to core/%s", ACTUAL, PROMISED)
                .containsExactlyElementsOf(Files.readAllLines(PROMISED));
    }

    @Test
    void namesNoTypeThatIsNotExported() {
        Pattern ours = Pattern.compile("io\\.pagelab[\\w.$]+");
        Stream<String> named = TYPES.stream()
                .flatMap(type -> Stream.concat(supertypes(type), members(type)))
                .flatMap(text -> ours.matcher(text).results().map(MatchResult::group));

        assertThat(named.distinct())
                .isNotEmpty()
                .isSubsetOf(TYPES.stream().map(Class::getName).toList());
    }

    @Test
    void hasNoClassThatAUserCanExtend() {
        assertThat(TYPES)
                .filteredOn(type -> !Modifier.isFinal(type.getModifiers()))
                .allSatisfy(
                        type -> assertThat(type.getDeclaredConstructors()).noneMatch(ExportedSurfaceTest::isVisible));
    }

    private static void addSection(List<String> lines, String heading, Stream<String> entries) {
        if (!lines.isEmpty()) {
            lines.add("");
        }
        lines.add(heading);
        entries.forEach(entry -> lines.add("    " + entry));
    }

    private static String heading(Class<?> type) {
        String kind = type.isEnum() ? "enum" : type.isRecord() ? "record" : type.isInterface() ? "interface" : "class";
        return kind + " " + type.getName() + listed(" : ", supertypes(type).map(ExportedSurfaceTest::inShort));
    }

    private static Stream<String> supertypes(Class<?> type) {
        boolean implied = type.isEnum() || type.isRecord() || type.getSuperclass() == Object.class;
        Stream<Type> superclass = Stream.ofNullable(implied ? null : type.getGenericSuperclass());
        return Stream.concat(superclass, Stream.of(type.getGenericInterfaces())).map(Type::getTypeName);
    }

    /** Fields as declared, since the order of an enum's constants shows; then constructors and methods by name. */
    private static Stream<String> members(Class<?> type) {
        Stream<String> fields = Stream.of(type.getDeclaredFields())
                .filter(ExportedSurfaceTest::isVisible)
                .map(ExportedSurfaceTest::describe);
        Stream<String> constructors = Stream.of(type.getDeclaredConstructors())
                .filter(ExportedSurfaceTest::isVisible)
                .map(constructor -> "new" + parameters(constructor.getGenericParameterTypes()));
        Stream<String> methods = Stream.of(type.getDeclaredMethods())
                .filter(method ->
                        isVisible(method) && !(type.isEnum() && method.getName().matches("values|valueOf")))
                .map(ExportedSurfaceTest::describe);
        return Stream.concat(fields, Stream.concat(constructors.sorted(), methods.sorted()));
    }

    private static String describe(Field field) {
        try {
            return field.isEnumConstant() ? field.getName() : field.getName() + " = " + field.get(null);
        } catch (IllegalAccessException failure) {
            throw new AssertionError(failure);
        }
    }

    private static String describe(Method method) {
        return method.getName()
                + parameters(method.getGenericParameterTypes())
                + " " + method.getGenericReturnType().getTypeName()
                + listed(" throws ", Stream.of(method.getExceptionTypes()).map(Class::getName))
                + (Modifier.isStatic(method.getModifiers()) ? ", static" : "")
                + (method.isDefault() ? ", default" : "");
    }

    private static String parameters(Type[] types) {
        return Stream.of(types).map(Type::getTypeName).collect(joining(", ", "(", ")"));
    }

    private static String listed(String prefix, Stream<String> names) {
        String all = names.collect(joining(", "));
        return all.isEmpty() ? "" : prefix + all;
    }

    private static String inShort(String signature) {
        return signature.replaceAll("\\b(java|io)(\\.[a-z]+)+\\.", "");
    }

    private static boolean isVisible(Member member) {
        return isVisible(member.getModifiers()) && !member.isSynthetic();
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}
