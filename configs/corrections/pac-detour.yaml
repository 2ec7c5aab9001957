# Hwang 2016, Lemma 2.4.15, at alpha = 0.6: the file is the instance as we read it. Only ours nears 5.867.
problem: traveling-repairman
generator:
  - {name: file, path: pac-detour.json}
  - {name: pac-detour, alpha: 0.6, eps: 0.0001}
algorithm: {name: pac, alpha: 0.6, beta: .inf}
