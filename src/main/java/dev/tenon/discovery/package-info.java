/**
 * The steps that come before a plan: idea, brainstorm, critique, spec and design. Each one
 * interviews the user and writes Markdown documents.
 */
package dev.tenon.discovery;
