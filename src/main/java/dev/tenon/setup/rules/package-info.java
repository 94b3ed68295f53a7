/**
 * Implements the {@code tenon rules} commands. A new rule is compared with the existing ones before
 * it is added.
 */
package dev.tenon.setup.rules;
