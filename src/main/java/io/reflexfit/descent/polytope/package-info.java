/** Descents that evaluate the vertices of a polytope, and need no derivative from the model. */
package io.reflexfit.descent.polytope;
