/** What all local minimisers share, and the linear solvers as descents. Knows no model. */
package io.reflexfit.descent;
