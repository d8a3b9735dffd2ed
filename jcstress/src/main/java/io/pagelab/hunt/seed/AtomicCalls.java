package io.pagelab.hunt.seed;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import org.jspecify.annotations.Nullable;

/** Every call of a fence or a CAS in some source, as the compiler resolves it. One thread may use it. */
final class AtomicCalls {
    /** What core names its own methods that do no more than pass a CAS on. */
    static final String WRAPPER = "compareAndSet";

    private static final Pattern JDK_CAS = Pattern.compile("(weakC|c)ompareAnd(Set|Exchange)\\w*");
    private static final Pattern WORTH_COMPILING = Pattern.compile("Fence|ompareAnd");

    /** A stretch of a file. */
    record Text(Source file, int start, int end) {
        @Override
        public String toString() {
            return file.text().substring(start, end);
        }
    }

    /**
     * One call.
     *
     * @param method the one that makes the call, or "init" outside any
     * @param calleeClass the qualified name of the class that declares the callee
     * @param receiver null for a call within a class, and for a method reference
     * @param parameters their erased types, as this call sees them
     */
    record Call(
            Fault.Kind kind,
            Text text,
            String method,
            @Nullable Text methodText,
            String calleeClass,
            String callee,
            @Nullable Text receiver,
            List<Text> arguments,
            List<String> parameters,
            String resultType) {

        long line() {
            return text.file.text().substring(0, text.start + 1).lines().count();
        }
    }

    private final Trees trees;
    private final Types types;
    private final List<Call> sites = new ArrayList<>();
    private final Map<String, Call> insideWrappers = new HashMap<>();

    AtomicCalls(List<Source> core, Javac javac) throws IOException {
        List<Source> files = core.stream()
                .filter(file -> WORTH_COMPILING.matcher(file.text()).find())
                .toList();
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        JavacTask task = javac.task(files, diagnostics);
        trees = Trees.instance(task);
        types = task.getTypes();
        var units = task.parse().iterator();
        task.analyze();
        Optional<String> error = Javac.firstError(diagnostics);
        if (error.isPresent()) {
            throw new IOException("the source of core does not fit its classes; build it again: " + error.get());
        }
        files.forEach(file -> new Finder(file).scan(units.next(), true));
    }

    /** In the order of the source. The CAS inside a wrapper is not one, since each of the wrapper's callers is. */
    List<Call> sites() {
        return List.copyOf(sites);
    }

    /** The call to which the callee passes this one on, if it is a wrapper. */
    Optional<Call> passedOnBy(Call call) {
        return Optional.ofNullable(insideWrappers.get(call.calleeClass));
    }

    private static Fault.@Nullable Kind kindOf(ExecutableElement callee) {
        String name = callee.getSimpleName().toString();
        String owner = ownerOf(callee);
        if (owner.equals(VarHandle.class.getName()) && name.endsWith("Fence")) {
            return Fault.Kind.FENCE;
        }
        boolean cas = owner.startsWith("java.") ? JDK_CAS.matcher(name).matches() : name.equals(WRAPPER);
        return cas ? Fault.Kind.CAS : null;
    }

    private final class Finder extends TreePathScanner<Boolean, Boolean> {
        private final Source file;

        Finder(Source file) {
            this.file = file;
        }

        @Override
        public Boolean visitMethodInvocation(MethodInvocationTree call, Boolean unused) {
            ExpressionTree select = call.getMethodSelect();
            note(
                    select,
                    select instanceof MemberSelectTree member ? member.getExpression() : null,
                    call.getArguments());
            return super.visitMethodInvocation(call, unused);
        }

        /** It cannot be weakened, but is listed, so that this shows as an error. */
        @Override
        public Boolean visitMemberReference(MemberReferenceTree reference, Boolean unused) {
            note(reference, null, List.of());
            return super.visitMemberReference(reference, unused);
        }

        private void note(Tree select, @Nullable Tree receiver, List<? extends Tree> arguments) {
            Element element = trees.getElement(pathTo(select));
            if (!(element instanceof ExecutableElement callee) || kindOf(callee) == null) {
                return;
            }
            TreePath around = getCurrentPath();
            while (around != null && !(around.getLeaf() instanceof MethodTree)) {
                around = around.getParentPath();
            }
            Element caller = around == null ? null : trees.getElement(around);
            var call = new Call(
                    Objects.requireNonNull(kindOf(callee)),
                    textOf(getCurrentPath().getLeaf()),
                    caller == null || caller.getKind() != ElementKind.METHOD
                            ? "init"
                            : caller.getSimpleName().toString(),
                    around == null ? null : textOf(around.getLeaf()),
                    ownerOf(callee),
                    callee.getSimpleName().toString(),
                    receiver == null ? null : textOf(receiver),
                    arguments.stream().map(this::textOf).toList(),
                    parameters(callee, arguments),
                    erased(trees.getTypeMirror(getCurrentPath())));
            if (caller != null && call.kind == Fault.Kind.CAS && call.method.equals(WRAPPER)) {
                insideWrappers.put(ownerOf(caller), call);
            } else {
                sites.add(call);
            }
        }

        /** A VarHandle's are those of its arguments. */
        private List<String> parameters(ExecutableElement callee, List<? extends Tree> arguments) {
            List<? extends TypeMirror> declared = ((ExecutableType) callee.asType()).getParameterTypes();
            return ownerOf(callee).equals(VarHandle.class.getName())
                    ? arguments.stream()
                            .map(argument -> erased(trees.getTypeMirror(pathTo(argument))))
                            .toList()
                    : declared.stream().map(this::erased).toList();
        }

        private String erased(TypeMirror type) {
            return switch (type.getKind()) {
                case DECLARED -> types.asElement(type).toString();
                case NULL, TYPEVAR -> "Object";
                default -> type.toString();
            };
        }

        private TreePath pathTo(Tree tree) {
            return new TreePath(getCurrentPath(), tree);
        }

        private Text textOf(Tree tree) {
            CompilationUnitTree unit = getCurrentPath().getCompilationUnit();
            int start = (int) trees.getSourcePositions().getStartPosition(unit, tree);
            return new Text(file, start, (int) trees.getSourcePositions().getEndPosition(unit, tree));
        }
    }

    private static String ownerOf(Element method) {
        return String.valueOf(method.getEnclosingElement());
    }
}
