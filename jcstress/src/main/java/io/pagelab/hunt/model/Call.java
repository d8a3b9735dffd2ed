package io.pagelab.hunt.model;

import static java.util.stream.Collectors.joining;

import io.pagelab.hunt.model.subject.Caller;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.lincheck.datastructures.Operation;

/** One operation of a scenario, with its arguments but for the {@link Caller}. */
record Call(Method method, List<Integer> arguments) {
    Actor actorOn(int thread) {
        List<Object> all = new ArrayList<>();
        Iterator<Integer> given = arguments.iterator();
        for (Parameter parameter : method.getParameters()) {
            all.add(parameter.isAnnotationPresent(Caller.class) ? Integer.valueOf(thread) : given.next());
        }
        return new Actor(
                method, all, false, method.getAnnotation(Operation.class).blocking());
    }

    @Override
    public String toString() {
        return method.getName()
                + (arguments.isEmpty()
                        ? ""
                        : arguments.stream().map(String::valueOf).collect(joining(",", "(", ")")));
    }
}
