package org.landloom.cli.command;

import java.io.InputStream;
import java.io.PrintStream;

/**
 * A command's streams: results go to {@code out}, progress and errors to {@code err}.
 *
 * @param interactive whether a person is typing
 */
public record Console(InputStream in, PrintStream out, PrintStream err, boolean interactive) {}
