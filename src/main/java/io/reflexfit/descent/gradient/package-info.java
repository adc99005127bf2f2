/** Descents that need only the gradient, as an adjoint gives it. They may use the damped ones. */
package io.reflexfit.descent.gradient;
