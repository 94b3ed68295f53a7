/**
 * Calls the user's own git command. Every call names its repository, so that none can act on the
 * wrong checkout.
 */
package dev.tenon.git;
