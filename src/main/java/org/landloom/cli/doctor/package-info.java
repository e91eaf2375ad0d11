/** Checks of the machine and of the configured paths, each with the way to mend what it finds. */
package org.landloom.cli.doctor;
