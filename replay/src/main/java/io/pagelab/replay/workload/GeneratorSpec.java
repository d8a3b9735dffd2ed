package io.pagelab.replay.workload;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import io.pagelab.replay.trace.AccessCursor;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** A generator with its parameters, written {@code name} or {@code name:key=value,key=value}. */
final class GeneratorSpec {
    private final Generator generator;
    private final Map<Parameter, BigDecimal> values = new EnumMap<>(Parameter.class);

    private GeneratorSpec(Generator generator) {
        this.generator = generator;
    }

    static boolean namesGenerator(String word) {
        return Generator.names().contains(word.split(":", 2)[0]);
    }

    /** Takes a word for which {@link #namesGenerator} holds. */
    static GeneratorSpec parse(String word, long defaultSeed) {
        String[] nameAndSettings = word.split(":", 2);
        GeneratorSpec spec = new GeneratorSpec(Generator.named(nameAndSettings[0]));
        if (nameAndSettings.length == 2) {
            try {
                for (String setting : nameAndSettings[1].split(",", -1)) {
                    spec.set(setting);
                }
            } catch (BadInputException e) {
                throw new BadInputException(word + ": " + e.getMessage(), e);
            }
        }
        spec.values.putIfAbsent(Parameter.SEED, BigDecimal.valueOf(defaultSeed));
        return spec;
    }

    private void set(String setting) {
        String[] keyAndValue = setting.split("=", 2);
        if (keyAndValue.length < 2) {
            throw new BadInputException("expected name=value, not " + UserText.quote(setting));
        }
        Parameter parameter = parameterNamed(keyAndValue[0].strip());
        if (values.put(parameter, valueOf(parameter, keyAndValue[1].strip())) != null) {
            throw new BadInputException(parameter + " is given twice");
        }
    }

    private Parameter parameterNamed(String name) {
        List<Parameter> parameters = generator.parameters();
        List<String> names = parameters.stream().map(Parameter::toString).toList();
        if (!names.contains(name)) {
            throw BadInputException.unknown("parameter", name, names);
        }
        return parameters.get(names.indexOf(name));
    }

    private static BigDecimal valueOf(Parameter parameter, String text) {
        String complaint = parameter + " must be " + parameter.range() + ", not " + UserText.quote(text);
        BigDecimal value;
        try {
            value = new BigDecimal(text);
        } catch (NumberFormatException e) {
            throw new BadInputException(complaint, e);
        }
        if (!parameter.allows(value)) {
            throw new BadInputException(complaint);
        }
        return value;
    }

    boolean isGiven(Parameter parameter) {
        return values.containsKey(parameter);
    }

    BigDecimal get(Parameter parameter) {
        return values.getOrDefault(parameter, parameter.standard());
    }

    AccessCursor open() {
        return new GeneratorCursor(generator, this);
    }
}
