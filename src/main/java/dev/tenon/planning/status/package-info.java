/**
 * The commands that only read plans: status, next, graph, log and check. None of them writes a
 * file.
 */
package dev.tenon.planning.status;
