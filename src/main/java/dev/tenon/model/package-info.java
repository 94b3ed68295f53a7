/**
 * Plans, tasks, requirements and the dependency graph, as immutable values. Nothing here does I/O.
 */
package dev.tenon.model;
