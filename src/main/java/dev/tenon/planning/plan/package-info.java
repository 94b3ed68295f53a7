/**
 * Implements {@code tenon plan}. A model studies the code and drafts tasks, which Tenon validates
 * and the user approves.
 */
package dev.tenon.planning.plan;
