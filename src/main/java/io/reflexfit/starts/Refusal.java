package io.reflexfit.starts;

import io.reflexfit.Internal;

/** An observation that cannot be fitted. It is routine, so it carries no stack trace. */
@Internal
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Refusal(String reason) {
    super(reason, null, false, false);
  }
}
