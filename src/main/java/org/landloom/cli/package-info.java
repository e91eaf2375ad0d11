/** The command line. Its commands and flags are a contract; its classes, but for Main, are not. */
package org.landloom.cli;
