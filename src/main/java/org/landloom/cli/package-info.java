/**
 * The command line. Its commands and flags are a contract; its classes, but for Main, are not.
 * Start with {@link org.landloom.cli.Main}.
 */
package org.landloom.cli;
