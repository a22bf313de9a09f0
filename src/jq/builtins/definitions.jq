# The builtins that are written in jq. Each starts a line, and may use any other that does not use it.

# Generators
def error(message): message | error;
def range($to): range(0; $to);
def range($from; $to; $step):
  if $step > 0 then $from | while(. < $to; . + $step) else select($step < 0) | $from | while(. > $to; . + $step) end;
def limit($count; f):
  if $count < 0 then error("limit doesn't support negative count") else _limit($count - 0 | select(. > 0); f) end;
def skip($count; f):
  if $count < 0 then error("skip doesn't support negative count")
  else foreach f as $result ($count; . - 1; select(. < 0) | $result) end;
def first(f): _limit(1; f);
def last(f): (reduce f as $result ([]; [$result]))[] as $last | $last;
def nth($index; f): if $index < 0 then error("nth doesn't support negative indices") else first(skip($index; f)) end;
def isempty(f): first((f | false), true);
def repeat(f): def again: f, again; again;
def while(test; next): def again: if test then ., (next | again) else empty end; again;
def until(test; next): def again: if test then . else next | again end; again;
def recurse(children): def down: ., (children | down); down;
def recurse(children; test): recurse(children | select(test));
def any(f; test): isempty(f | select(test)) | not;
def all(f; test): isempty(f | select(test | not));
def any(test): any(.[]; test);
def all(test): all(.[]; test);
def any: any(.);
def all: all(.);
def add(f): reduce f as $item (null; . + $item);
def IN(candidates): any(candidates == .; .);
def IN(values; candidates): any(values == candidates; .);

# Types
def values: select(. != null);
def nulls: select(. == null);
def booleans: select(_is("boolean"));
def numbers: select(_is("number"));
def strings: select(_is("string"));
def arrays: select(_is("array"));
def objects: select(_is("object"));
def iterables: select(_is_collection);
def scalars: select(_is_collection | not);
def isfinite: _is("number") and (isinfinite | not);
def finites: select(isfinite);
def normals: select(isnormal);

# Paths
def paths: path(..) | select(. != []);
def paths(test): path(.. | select(test)) | select(. != []);
def leaf_paths: paths(scalars);
def del(f): delpaths([path(f)]);
def pick(f): . as $whole | reduce path(f) as $path (null; setpath($path; $whole | getpath($path)));
def walk(f): def visit: if _is("array") then _map_items(visit) elif _is("object") then map_values(visit) end | f; visit;
def tostream: _events[];
def fromstream(events):
  foreach events as $event ([null, false];
    if .[1] then [null] end
    | if ($event | length) == 2
      then setpath([0] + $event[0]; $event[1]) | .[1] = ($event[0] | length == 0)
      else .[1] = ($event[0] | length == 1) end;
    select(.[1]) | .[0]);
def truncate_stream(events): . as $depth | null | events | select(.[0] | length > $depth) | .[0] |= .[$depth:];

# Arrays and objects
def map(f): [.[] | f];
def first: .[0];
def last: .[-1];
def nth($index): .[$index];
def in(collection): . as $key | collection | has($key);
def inside(whole): . as $part | whole | contains($part);
def unique: unique_by(.);
def min: min_by(.);
def max: max_by(.);
def flatten: _flatten(-1);
def flatten($depth): if $depth < 0 then error("flatten depth must not be negative") else _flatten($depth) end;
def _flatten($depth):
  def leaves($depth): .[] | if _is("array") and $depth != 0 then leaves($depth - 1) end;
  [leaves($depth)];
def transpose: . as $rows | [range(map(length) | max // 0) as $column | [$rows[][$column]]];
def combinations: if length > 0 then .[0][] as $first | [$first] + (.[1:] | combinations) else [] end;
def combinations(count): [range(count) as $_ | .] | combinations;
def indices($part):
  if _is("string") and ($part | _is("string")) then _string_indices($part)
  elif _is("array") and ($part | _is("array") | not) then .[[$part]]
  else .[$part] end;
def index($part): indices($part)[0];
def rindex($part): indices($part)[-1:][0];
def INDEX(rows; key): [rows | {key: (key | tostring), value: .}] | from_entries;
def INDEX(key): INDEX(.[]; key);
def JOIN($table; rows; key; combine): rows | [., $table[key]] | combine;
def JOIN($table; rows; key): JOIN($table; rows; key; .);
def JOIN($table; key): [JOIN($table; .[]; key)];

# Numbers and strings
def abs: if . < 0 then -. end;
def fma(a; b; c): c as $c | b as $b | a | _fma($b; $c);
def trimstr($affix): ltrimstr($affix) | rtrimstr($affix);
def ascii: [.] | implode;
def have_literal_numbers: true;
def have_decnum: false;

# Regular expressions. One argument is a pattern, or an array of a pattern and its flags.
def _pattern_and_flags: if _is("array") then . else [.] end;
def test($both): ($both | _pattern_and_flags) as [$pattern, $flags] | test($pattern; $flags);
def match(pattern; flags): _matches(pattern; flags)[];
def match($both): ($both | _pattern_and_flags) as [$pattern, $flags] | match($pattern; $flags);
def capture(pattern; flags): _captures(pattern; flags)[];
def capture($both): ($both | _pattern_and_flags) as [$pattern, $flags] | capture($pattern; $flags);
def scan($pattern; $flags): match($pattern; "g" + $flags) | if .captures == [] then .string else [.captures[].string] end;
def scan($pattern): scan($pattern; null);
def split($pattern; $flags): _gaps($pattern; $flags + "g");
def splits($pattern; $flags): split($pattern; $flags)[];
def splits($pattern): splits($pattern; null);
def sub($pattern; replacement; $flags): [., $pattern, $flags] | _substitute(replacement)[];
def sub($pattern; replacement): sub($pattern; replacement; null);
def gsub($pattern; replacement; flags): sub($pattern; replacement; flags + "g");
def gsub($pattern; replacement): sub($pattern; replacement; "g");

# Dates
def todate: strftime("%Y-%m-%dT%H:%M:%SZ");
def todateiso8601: todate;
def fromdate: strptime("%Y-%m-%dT%H:%M:%SZ") | mktime;
def fromdateiso8601: fromdate;

# Input and output
def input: _next_input | if . == [] then error("No more inputs") else .[0] end;
def inputs: null | _next_input | select(. != []) | .[0], inputs;
def debug: ("\(["DEBUG:", .])\n" | stderr | empty), .;
def debug(messages): (messages | debug | empty), .;
def halt: 0 | _halt;
def halt_error($status):
  if $status | _is("number") then (values | if _is("string") then . else "\(.)\n" end | stderr | empty), ($status | _halt)
  else error("halt_error/1: number required") end;
def halt_error: halt_error(5);

# yq's
def with(paths; update): paths |= first(update, .);
def explode(paths): paths |= _explode;
def load($name): $name | _load;
def env($name): strenv($name) | if . == "" then . else from_yaml end;
