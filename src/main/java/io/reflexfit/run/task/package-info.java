/**
 * Tasks, and what runs them. A task reads and writes its own files, and gives the same result
 * however often and wherever it is run.
 */
package io.reflexfit.run.task;
