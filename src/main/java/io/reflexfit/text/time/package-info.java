/** Times as people spell them, and what a whole column of them leaves open. */
package io.reflexfit.text.time;
