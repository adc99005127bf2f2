package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.joint.Reading;
import io.reflexfit.problem.Observation;
import java.util.List;

/**
 * A batch with its margins, all in time order.
 *
 * @param observations the batch, at {@code from} to {@code to}, and {@link Engine#fitMargin} more
 *     on each side where there are any
 * @param earlier the readings of the {@link Engine#readingMargin} observations before those
 * @param later likewise, after them
 */
@Internal
public record Neighbourhood(
    List<Observation> observations,
    List<FirstFit> fits,
    int from,
    int to,
    List<Reading> earlier,
    List<Reading> later) {
  public static Neighbourhood alone(List<Observation> batch, List<FirstFit> fits) {
    return new Neighbourhood(batch, fits, 0, batch.size(), List.of(), List.of());
  }
}
