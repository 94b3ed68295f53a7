/**
 * Implements {@code tenon review}. It works out which commits are meant, has them reviewed, and can
 * fix the findings.
 */
package dev.tenon.verification.review;
