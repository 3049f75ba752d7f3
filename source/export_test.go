package source

var ProportionCutoff = proportionCutoff
