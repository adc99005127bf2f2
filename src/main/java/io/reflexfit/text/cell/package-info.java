/** One cell of text: a number, a name, or the reason why it is neither. */
package io.reflexfit.text.cell;
