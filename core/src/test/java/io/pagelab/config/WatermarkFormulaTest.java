package io.pagelab.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pagelab.spi.Watermarks;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatermarkFormulaTest {
    @ParameterizedTest
    @CsvSource({
        "16384, 10, 256, 320, 384",
        "262144, 10, 1024, 1286, 1548",
        "262144, 100, 1024, 3645, 6266",
        "4, 10, 1, 2, 3"
    })
    void followLinuxsFormula(int frames, int scaleFactor, int min, int low, int high) {
        assertThat(WatermarkFormula.forPool(frames, 4096, scaleFactor)).isEqualTo(new Watermarks(min, low, high));
    }

    @Test
    void aSmallPoolWakesItsReclaimerForMoreThanLinuxWould() {
        assertThat(WatermarkFormula.forPool(1024, 4096, 10)).isEqualTo(new Watermarks(64, 80, 112));
        assertThat(WatermarkFormula.forPool(4096, 4096, 10)).isEqualTo(new Watermarks(128, 160, 224));
    }

    @Test
    void theDefaultsFitEveryPoolOfFourFramesOrMore() {
        for (int pageSize : new int[] {64, 4096, 1 << 30}) {
            assertThat(IntStream.concat(IntStream.range(4, 5000), IntStream.of(1 << 30)))
                    .allMatch(frames ->
                            WatermarkFormula.forPool(frames, pageSize, 3000).high() < frames);
        }
    }

    @Test
    void theScaleFactorIsBounded() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> KswapdKeys.SCALE_FACTOR.parse("3001"))
                .withMessageContaining("1 to 3000");
    }
}
