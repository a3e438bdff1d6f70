"""One module for each class of models. The registry finds every module in this folder."""
