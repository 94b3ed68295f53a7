/**
 * The stop hook, which a coding agent calls when it says that it is done. It runs the gates and the
 * checks of the tests on the uncommitted changes, and sends the agent back if they find something.
 */
package dev.tenon.verification.hook;
