/**
 * Everything that depends on a terminal: colours, line wrapping, the live view of a run, and
 * prompts. It prints either text for people or one JSON object.
 */
package dev.tenon.cli.terminal;
