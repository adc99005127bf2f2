package io.reflexfit.starts;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.problem.Guide;
import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;

class GuardedGuideTest {
  /** One that is left out would give the default in silence, and never ask the model. */
  @Test
  void passesOnEveryMethodOfAGuide() throws NoSuchMethodException {
    for (Method method : Guide.class.getMethods()) {
      assertThat(
              GuardedGuide.class
                  .getMethod(method.getName(), method.getParameterTypes())
                  .getDeclaringClass())
          .as(method.getName())
          .isEqualTo(GuardedGuide.class);
    }
  }
}
