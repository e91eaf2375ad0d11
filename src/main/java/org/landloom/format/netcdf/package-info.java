/**
 * Reading the images in NetCDF and HDF files. Start with {@link
 * org.landloom.format.netcdf.ScientificFile}.
 */
package org.landloom.format.netcdf;
