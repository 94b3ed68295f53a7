/**
 * Code that planning shares with the spec and design steps: research into the codebase, the context
 * for prompts, and the user's approval of a draft.
 */
package dev.tenon.planning.drafting;
