/**
 * Reads the settings in {@code .tenon/config.yaml}, merged over the user's own config. A wrong
 * value is reported with its file and line.
 */
package dev.tenon.project.config;
