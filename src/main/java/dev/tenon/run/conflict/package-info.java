/**
 * Deals with work that meets other work in a file. It merges what needs no judgement, such as lock
 * files and lines added to a list, and keeps other tasks out of the way of an agent that resolves
 * the rest.
 */
package dev.tenon.run.conflict;
