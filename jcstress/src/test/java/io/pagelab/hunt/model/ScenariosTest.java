package io.pagelab.hunt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.model.subject.FrameWordModel;
import io.pagelab.hunt.model.subject.FreeListModel;
import io.pagelab.hunt.model.subject.Model;
import io.pagelab.hunt.model.subject.Subject;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class ScenariosTest {
    private static final String SUBJECTS = "io.pagelab.hunt.model.ModelChecks#SUBJECTS";

    @ParameterizedTest
    @FieldSource(SUBJECTS)
    void everyNamedRaceHasThreeThreadsAndPrintsAsItWasWritten(Class<? extends Subject> subject) {
        var scenarios = new Scenarios(subject);

        assertThat(subject.getAnnotation(Model.class).races()).isNotEmpty().allSatisfy(race -> {
            assertThat(scenarios.parse(race).threads()).hasSize(3);
            assertThat(scenarios.parse(race)).hasToString(race);
        });
    }

    @ParameterizedTest
    @FieldSource(SUBJECTS)
    void aRandomScenarioFollowsItsSeedAndSurvivesItsText(Class<? extends Subject> subject) {
        var scenarios = new Scenarios(subject);
        for (int seed = 0; seed < 50; seed++) {
            Scenario scenario = scenarios.random(new Random(seed));

            assertThat(new Scenarios(subject).random(new Random(seed))).isEqualTo(scenario);
            assertThat(scenarios.parse(scenario.toString())).isEqualTo(scenario);
        }
    }

    /** Or a model that had fallen behind its classes would call the shipped pool broken. */
    @ParameterizedTest
    @FieldSource(SUBJECTS)
    void oneThreadAloneNeverBreaksAModelAndAgreesWithItsSpecification(Class<? extends Subject> subject)
            throws ReflectiveOperationException {
        Class<?> specification = subject.getAnnotation(Model.class).specification();
        Class<?> reference = specification == Void.class ? subject : specification;
        for (int seed = 0; seed < 50; seed++) {
            Scenario scenario = new Scenarios(subject).random(new Random(seed));
            Subject real = subject.getConstructor().newInstance();
            Object expected = reference.getConstructor().newInstance();
            for (int thread = 0; thread < Subject.THREADS; thread++) {
                for (Call call : scenario.callsOf(thread)) {
                    Actor actor = call.actorOn(thread);
                    assertThat(invoke(real, actor))
                            .as("%s in %s", call, scenario)
                            .isEqualTo(invoke(expected, actor));
                }
            }
            assertThat(real.audit()).isEqualTo(reference.getMethod("audit").invoke(expected));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "scenario ~ pop ~ calls for 2 or 3 threads",
                "scenario ~ pop | | pop ~ calls for 2 or 3 threads",
                "scenario ~ pop | pop | pop | pop ~ calls for 2 or 3 threads",
                "scenario ~ pop | jump ~ cannot call 'jump'; there are give pop push steal(0..2) take",
                "scenario ~ pop | steal(3) ~ cannot call 'steal(3)'",
                "scenario ~ pop | steal(99999999999) ~ cannot call",
                "scenario ~ pop; pop; pop | pop ~ cannot call 'pop;'",
                "scenario ~ pop | pop pop pop pop pop pop pop pop pop ~ at most 8 calls",
                "interleaving ~ 3 ~ needs the option scenario",
                "obstruction-free ~ yes ~ true or false",
                "threads ~ 4 ~ no option 'threads'"
            })
    void aBadOptionIsNamed(String key, String value, String complaint) {
        assertThatThrownBy(() -> optionsOfFreeList(Map.of(key, value)))
                .isInstanceOf(BadOption.class)
                .hasMessageContaining(complaint);
    }

    @ParameterizedTest
    @CsvSource({"0", "-1", "20001", "99999999999", "first"})
    void anInterleavingIsWithinTheModelsLimit(String number) {
        assertThatThrownBy(() -> optionsOfFreeList(Map.of("scenario", "pop | pop", "interleaving", number)))
                .hasMessageContaining("from 1 to 20000");
    }

    @Test
    void callsThatMustNotOverlapStayOnTheFirstThread() {
        assertThatThrownBy(() -> new Scenarios(FrameWordModel.class).parse("flush | flush"))
                .hasMessage("only the first thread of a scenario may call flush");
    }

    @Test
    void onlyALoopWhoseTurnsAreAlikeIsFolded() {
        assertThat(Interleaving.folded(List.of("x", "a", "b", "a", "b", "a", "b", "a", "b", "a", "y", "y")))
                .containsExactly("x", "a", "b", "(the last 2 steps, 3 more times)", "a", "y", "y");
    }

    @Test
    void aClassWithAVolatileFieldOrAnAtomicAccessNeverCountsAsUnshared() {
        assertThat(Unshared.looksUnshared("io.pagelab.memory.Patience")).isTrue();
        assertThat(Unshared.looksUnshared("io.pagelab.evict.Shortage")).isFalse();
        assertThat(Unshared.looksUnshared("io.pagelab.memory.IndexStack")).isFalse();
    }

    private static Object invoke(Object target, Actor actor) throws ReflectiveOperationException {
        return target.getClass()
                .getMethod(actor.getMethod().getName(), actor.getMethod().getParameterTypes())
                .invoke(target, actor.getArguments().toArray());
    }

    private static ModelOptions optionsOfFreeList(Map<String, String> options) {
        return ModelOptions.parse(
                options, FreeListModel.class.getAnnotation(Model.class), new Scenarios(FreeListModel.class));
    }
}
