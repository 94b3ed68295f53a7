/**
 * A project's rules, lessons and guides. It selects the ones that concern a task and adds them to
 * its prompt.
 */
package dev.tenon.project.knowledge;
