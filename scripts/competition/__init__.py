"""BenchExec support: with this folder's parent on PYTHONPATH, the tool is competition.ctrbmc."""
