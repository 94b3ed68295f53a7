/**
 * The command line. Each command parses its arguments, calls a workflow or a query, and prints the
 * result. It holds no rules of its own.
 */
package dev.tenon.cli;
