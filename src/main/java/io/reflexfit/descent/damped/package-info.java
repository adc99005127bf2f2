/** Descents by damped Gauss–Newton steps, which differ in how they choose the damping. */
package io.reflexfit.descent.damped;
