/**
 * The job on Spark: its {@link io.reflexfit.run.task.TaskRunner}, DataFrames in and out, and
 * streaming. Whatever crosses between driver and tasks is bytes, which suits any serialiser.
 */
package io.reflexfit.spark;
