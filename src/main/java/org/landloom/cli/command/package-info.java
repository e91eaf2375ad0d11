/**
 * What all commands share: settings from flags, Spark on demand, summaries and exit codes. Start
 * with {@link org.landloom.cli.command.BaseCommand}.
 */
package org.landloom.cli.command;
