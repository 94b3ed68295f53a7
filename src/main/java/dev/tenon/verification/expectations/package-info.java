/**
 * Handles work that has changed what the project's tests expect. This package finds such changes,
 * has a reviewer or the user judge them, and stores the decisions with the feature.
 */
package dev.tenon.verification.expectations;
