/**
 * Handles work that has changed what the project's tests expect. It finds such changes, has a
 * reviewer or the user judge them, and keeps their decisions with the feature.
 */
package dev.tenon.verification.expectations;
