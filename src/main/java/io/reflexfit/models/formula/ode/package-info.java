/** Integrates an ODE together with its sensitivities, stiff or not. Knows nothing of formulas. */
package io.reflexfit.models.formula.ode;
