/**
 * The settings in {@code .tenon/config.yaml}, laid over the user's own. A wrong value is reported
 * with its file and line.
 */
package dev.tenon.project.config;
