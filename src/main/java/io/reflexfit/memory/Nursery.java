package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.util.Optional;
import java.util.SplittableRandom;

/** Makes children in the model's way. A child is absent where the model fails to make it. */
@Internal
public interface Nursery {
  Optional<Image> cross(Image one, Image other, SplittableRandom random);

  Optional<Image> mutate(Image parent, SplittableRandom random);
}
