package org.landloom.cli;

import java.io.InputStream;
import java.io.PrintStream;

/**
 * A command's streams: results go to {@code out}, progress and errors to {@code err}.
 *
 * @param interactive whether a person is typing
 */
record Console(InputStream in, PrintStream out, PrintStream err, boolean interactive) {}
