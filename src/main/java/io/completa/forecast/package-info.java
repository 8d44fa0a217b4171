/** When a pattern will be unique, if its entries keep coming as they have. Internal. */
@NullMarked
package io.completa.forecast;

import org.jspecify.annotations.NullMarked;
