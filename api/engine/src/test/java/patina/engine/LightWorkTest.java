package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.pytorch.jni.JniUtils;
import org.junit.jupiter.api.Test;

class LightWorkTest {
    @Test
    void smallTensorsTakeOneThreadAndWhatFollowsHasAllAgain() {
        Torch.withThreads(3, () -> {
            Torch.prepareThread();
            assertThat(LightWork.value(LightWork.MOST_VALUES, JniUtils::getNumThreads))
                    .isEqualTo(1);
            assertThat(LightWork.value(LightWork.MOST_VALUES + 1, JniUtils::getNumThreads))
                    .isEqualTo(3);
            assertThatThrownBy(() -> LightWork.run(1, () -> {
                        throw new IllegalStateException("failed");
                    }))
                    .hasMessage("failed");
            return assertThat(JniUtils.getNumThreads()).isEqualTo(3);
        });
    }
}
