# Builtins that jaq lacks, or gives another meaning than jq 1.8 does. Later definitions may use earlier ones.

# Generators
def limit($count; f): if $count < 0 then error("limit doesn't support negative count") else _limit($count; f) end;
def skip($count; f): if $count < 0 then error("skip doesn't support negative count") else _skip($count; f) end;
def nth($index; f): if $index < 0 then error("nth doesn't support negative indices") else first(skip($index; f)) end;
def range($from; $to):
  if ($from | isnumber) and ($to | isnumber) then range($from; $to; 1) else error("Range bounds must be numeric") end;
def recurse: ..;
def IN(candidates): . as $value | any(candidates; . == $value);
def IN(values; candidates): any(values; IN(candidates));

# Paths
def del(f): delpaths([path(f)]);
def pick(f): . as $whole | reduce path(f) as $path (null; setpath($path; $whole | getpath($path)));
def leaf_paths: paths(scalars);
def tostream:
  def events($path):
    if (isarray or isobject) and length > 0
    then keys_unsorted as $keys | ($keys[] as $key | .[$key] | events($path + [$key])), [$path + $keys[-1:]]
    else [$path, .] end;
  events([]);
def fromstream(events):
  foreach events as $event ([null, false];
    (if .[1] then null else .[0] end) as $value
    | if ($event | length) == 2
      then [($value | setpath($event[0]; $event[1])), $event[0] == []]
      else [$value, ($event[0] | length) == 1] end;
    select(.[1]) | .[0]);
def truncate_stream(events):
  . as $depth | null | events | select(.[0] | length > $depth) | [.[0][$depth:]] + .[1:];

# Arrays and objects
def with_entries(f): to_entries | map(f) | from_entries;
def in(collection): . as $key | collection | has($key);
def inside(whole): . as $part | whole | contains($part);
def reverse: if isstring then explode | _reverse | implode elif . == null then [] else _reverse end;
def flatten: [.[] | recurse(arrays[]) | select(isarray | not)];
def flatten($depth):
  if $depth < 0 then error("flatten depth must not be negative")
  else [.[] | if isarray and $depth > 0 then flatten($depth - 1)[] end] end;
def transpose: . as $rows | [range(map(length) | max // 0) as $column | [$rows[][$column]]];
def indices($part):
  if isstring and ($part | isstring) then _string_indices($part)
  elif isarray and ($part | isarray | not) then .[[$part]]
  else .[$part] end;
def index($part): indices($part) | first;
def rindex($part): indices($part) | last;
def INDEX(rows; key): [rows | {key: (key | tostring), value: .}] | from_entries;
def INDEX(key): INDEX(.[]; key);
def JOIN($table; rows; key; combine): rows | [., $table[key]] | combine;
def JOIN($table; rows; key): JOIN($table; rows; key; .);
def JOIN($table; key): [JOIN($table; .[]; key)];

# Numbers and strings
def abs: if isnumber and . < 0 then -. end;
def gamma: lgamma;
def toboolean:
  if . == true or . == "true" then true
  elif . == false or . == "false" then false
  else error("\(type) (\(tojson)) cannot be parsed as a boolean") end;
def trimstr($affix): ltrimstr($affix) | rtrimstr($affix);
def ascii: [.] | implode;
def have_literal_numbers: true;
def have_decnum: false;

# Regular expressions
def _named_groups: [.captures[] | select(.name) | {key: .name, value: .string}] | from_entries;
def test($pattern; $flags):
  if $flags | isstring and contains("n") then _matches($pattern; $flags) != [] else _test($pattern; $flags) end;
def test($pattern): if $pattern | isarray then test($pattern[0]; $pattern[1]) else _test($pattern; null) end;
def match($pattern; $flags): _matches($pattern; $flags)[];
def match($pattern): if $pattern | isarray then match($pattern[0]; $pattern[1]) else match($pattern; null) end;
def capture($pattern; $flags): match($pattern; $flags) | _named_groups;
def capture($pattern): match($pattern) | _named_groups;
def scan($pattern; $flags): match($pattern; "g" + $flags) | if .captures == [] then .string else [.captures[].string] end;
def scan($pattern): scan($pattern; null);
# The text before, between and after matches.
def _gaps($matches):
  [0, ($matches[] | .offset, .offset + .length), null] as $cuts | explode as $codes
  | [range(0; $cuts | length; 2) as $at | $codes[$cuts[$at]:$cuts[$at + 1]] | implode];
def split($pattern; $flags): _gaps(_matches($pattern; "g" + $flags));
def splits($pattern; $flags): split($pattern; $flags)[];
def splits($pattern): splits($pattern; null);
# Where the replacement has several results, the first goes to every match of the first string, and so on.
def sub($pattern; replacement; $flags):
  _matches($pattern; $flags) as $matches
  | [$matches[] | [_named_groups | replacement]] as $new
  | ($new | map(length) | max // 0) as $versions
  | if $versions == 0 then . else
      _gaps($matches) as $gaps | range($versions) as $version
      | [range($gaps | length) as $at | $gaps[$at], $new[$at][$version]] | add
    end;
def sub($pattern; replacement): sub($pattern; replacement; "");
def gsub($pattern; replacement; $flags): sub($pattern; replacement; "g" + $flags);
def gsub($pattern; replacement): sub($pattern; replacement; "g");

# Formats
def _row($format; $separator; cell):
  if isarray | not then error("\(type) (\(tojson)) cannot be \($format)-formatted, only an array can be") end
  | map(if isstring then cell elif isarray or isobject then error("\(type) (\(tojson)) is not valid in a \($format) row") end)
  | join($separator);
def _replace($old; $new): split($old) | join($new);
def @csv: _row("csv"; ","; "\"\(_replace("\""; "\"\""))\"");
def @tsv: _row("tsv"; "\t"; _replace("\\"; "\\\\") | _replace("\t"; "\\t") | _replace("\n"; "\\n") | _replace("\r"; "\\r"));
def @sh:
  [if isarray then .[] end
   | if isstring then "'\(escape_sh)'"
     elif isarray or isobject then error("\(type) (\(tojson)) can not be escaped for shell")
     else tojson end]
  | join(" ");
def @json: tojson;

# Dates
def _whole_date: if isarray then . + [0, 0, 0, 0, 0, 0, 0, 0][length:] end;
def mktime: _whole_date | _mktime;
def strftime($format): _whole_date | _strftime($format | split("%%") | map(_replace("%c"; "%a %b %e %H:%M:%S %Y")) | join("%%"));
def todate: strftime("%Y-%m-%dT%H:%M:%SZ");
def todateiso8601: todate;

# Input and output
def input_filename: filename;
def input_line_number: line;
def halt_error($status): (if isstring then . else tojson + "\n" end | stderr_empty), halt($status);
def halt_error: halt_error(5);

# yq's
def with(paths; update): paths |= update;
def explode(paths): paths |= _explode;
def strenv($name): _variable($name);
def env($name): _variable($name) | if . == "" then . else from_yaml end;
