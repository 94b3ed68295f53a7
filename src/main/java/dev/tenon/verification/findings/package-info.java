/**
 * Asks model reviewers about a change, and merges their findings. The findings are kept in the
 * feature's {@code review.md}.
 */
package dev.tenon.verification.findings;
