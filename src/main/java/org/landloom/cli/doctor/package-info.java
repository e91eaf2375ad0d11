/**
 * Checks of the machine and of the configured paths, each with the way to mend what it finds. Start
 * with {@link org.landloom.cli.doctor.MachineCheck}.
 */
package org.landloom.cli.doctor;
