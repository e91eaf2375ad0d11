/**
 * From L1C to surface reflectance, a product to a task: by Sen2Cor, or by dark-object subtraction.
 * Start with {@link org.landloom.acquire.correct.CorrectJob}.
 */
package org.landloom.acquire.correct;
