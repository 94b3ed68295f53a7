/**
 * Implements {@code tenon init}. It detects the project's commands, tries them, and writes the
 * first settings and documents.
 */
package dev.tenon.setup.init;
