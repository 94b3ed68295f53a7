/**
 * The stored record of each attempt at a task, and the commit trailers that mark landed tasks. A
 * run writes them, and the status, trace and finish commands read them.
 */
package dev.tenon.attempt;
