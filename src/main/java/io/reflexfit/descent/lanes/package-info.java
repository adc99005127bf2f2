/** A descent for many small curves at once, one in each vector lane. */
package io.reflexfit.descent.lanes;
