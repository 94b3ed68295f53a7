/**
 * Decides which tasks may start, from their dependencies and the files that they touch. The
 * scheduler does no I/O, so a whole run can be simulated.
 */
package dev.tenon.run.schedule;
