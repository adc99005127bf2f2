package io.reflexfit.search;

import java.util.Locale;

/** The verdict on a fit. Any but {@link #OK} comes with a message. */
public enum Status {
  /** The model explains the data, and no rival was found. */
  OK,
  /** The best solution found does not explain the data. */
  POOR_FIT,
  /** The best descent ended before it reached a minimum. */
  NOT_CONVERGED,
  /** Distinct solutions fit equally well, and nothing decides between them. */
  AMBIGUOUS,
  /** The observation holds nothing but noise. */
  NO_SIGNAL,
  /** The observation cannot be fitted, or the model failed on it. */
  INVALID;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** As the {@code status} column spells it, such as {@code poor_fit}. */
  public String label() {
    return label;
  }
}
