/**
 * The job: it stages input, runs the epochs, finishes the fits and publishes them. It hands its
 * tasks to a {@link io.reflexfit.run.task.TaskRunner}, and knows nothing of Spark.
 *
 * <ol>
 *   <li>The run's own records say what was fitted. The tables are a copy for people.
 *   <li>Nothing is deleted that the run cannot prove it wrote.
 *   <li>An increment costs what it adds.
 * </ol>
 */
package io.reflexfit.run;
