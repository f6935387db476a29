"""The models of other libraries as exact LPs, with the answers that they hold."""
