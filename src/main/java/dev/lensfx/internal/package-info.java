/** What users do not call. Anything here may change in any release; docs/development.md has the map. */
@NullMarked
package dev.lensfx.internal;

import org.jspecify.annotations.NullMarked;
