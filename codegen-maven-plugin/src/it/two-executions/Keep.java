/** Written by hand, in the folder that the plugin generates into. */
final class Keep {}
