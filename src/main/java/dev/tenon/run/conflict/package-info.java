/**
 * Handles merge conflicts between tasks. It resolves the conflicts that need no judgement, such as
 * lock files and lines added to a list. While an agent resolves any other conflict, it holds back
 * the tasks that change the same files.
 */
package dev.tenon.run.conflict;
