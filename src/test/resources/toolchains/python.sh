project() {
  mkdir -p src/calc tests
  printf '.venv\n__pycache__\n*.egg-info\n' >.gitignore
  cat >pyproject.toml <<END
[project]
name = "calc"
version = "1"

[tool.pytest.ini_options]
testpaths = ["tests"]
END
  echo 'base = 2' >src/calc/__init__.py
  printf 'import calc\ndef test_base(): assert calc.base == 2\n' >tests/test_base.py
}

work() {
  printf 'from calc import base\nvalue = base * 3\n' >"src/calc/$1.py"
  printf 'from calc import %s\ndef test_value(): assert %s.value == 6\n' "$1" "$1" >"tests/test_$1.py"
}

check() { echo ".venv/bin/python -m pytest tests/test_$1.py"; }
