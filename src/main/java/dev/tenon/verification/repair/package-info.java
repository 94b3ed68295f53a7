/**
 * Turns findings and failures into repair tasks, and runs them. This package also adds the
 * verification's own checks to every run.
 */
package dev.tenon.verification.repair;
