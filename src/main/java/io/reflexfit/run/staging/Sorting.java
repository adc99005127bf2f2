package io.reflexfit.run.staging;

import io.reflexfit.run.state.Order;
import java.io.Serializable;

/** How one step of staging orders its entries, settles them and cuts them into blocks. */
record Sorting(Order order, Fences fences, Reconciler reconciler) implements Serializable {
  Sorting by(Order other) {
    return new Sorting(other, fences, reconciler);
  }
}
