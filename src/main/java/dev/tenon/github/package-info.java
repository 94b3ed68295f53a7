/**
 * A client for the parts of GitHub's REST API that Tenon uses. It also finds the repository's
 * address and the user's token.
 */
package dev.tenon.github;
