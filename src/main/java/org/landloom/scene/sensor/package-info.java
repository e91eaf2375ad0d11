/**
 * What is known of sensors, from the tables in {@code reference-data/}: their bands, scaling, valid
 * values and quality flags. Start with {@link org.landloom.scene.sensor.SensorBand}.
 */
package org.landloom.scene.sensor;
