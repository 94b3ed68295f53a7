/**
 * Implements {@code tenon config} and {@code tenon prompts eject}. An edit keeps the comments and
 * layout of the file.
 */
package dev.tenon.setup.config;
