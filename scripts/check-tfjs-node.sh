#!/usr/bin/env bash
# Checks the GPU backend with its weights on native TensorFlow. It builds the binding of @tensorflow/tfjs-node against
# conda-forge's libtensorflow, in a folder of its own, and runs `fareloop doctor` there.
# Needs Linux on x64, Node 20 or 22 with its headers, micromamba, a C++ compiler, and a built checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

micromamba create --yes --quiet --prefix "$work/conda" --override-channels --channel conda-forge libtensorflow=2.8
npm install --prefix "$work" --ignore-scripts --no-audit --no-fund --loglevel error @tensorflow/tfjs-node@4.22

binding=$work/node_modules/@tensorflow/tfjs-node
mkdir -p "$binding/lib/napi-v8"
c++ -std=c++14 -shared -fPIC -w -DNAPI_VERSION=8 "$binding"/binding/*.cc -o "$binding/lib/napi-v8/tfjs_binding.node" \
  -I"$(dirname "$(readlink -f "$(command -v node)")")/../include/node" -I"$work/conda/include" \
  -L"$work/conda/lib" -Wl,-rpath,"$work/conda/lib" -ltensorflow

# A copy of the build finds the checkout's packages first, and the binding in the folder above.
mkdir "$work/fareloop"
cp -r "$checkout/dist" "$checkout/package.json" "$work/fareloop"
ln -s "$checkout/node_modules" "$work/fareloop/node_modules"
cd "$work/fareloop"
node --input-type=module --eval "
  import { execFileSync } from 'node:child_process';
  import { findSoftwareDevice } from './dist/kernels/gpu/software.js';
  const options = { env: { ...findSoftwareDevice(), ...process.env }, encoding: 'utf8' };
  const diagnosis = execFileSync('node', ['dist/cli/main.js', 'doctor'], options);
  console.log(diagnosis);
  if (!/^gpu: works .*tfjs \(tfjs-node\)/m.test(diagnosis)) throw new Error('the GPU backend does not work on tfjs-node');
"
